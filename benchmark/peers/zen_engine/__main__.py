import sys

import polars as pl
import zen

from benchmark.peers.zen_engine.decisions import DECISIONS

BATCH_ROWS = 50_000
REQUEST_ROWS = 500


def read(job: str, path: str) -> pl.DataFrame:
    """Days are counted by the reader, which is much faster at dates than the engine."""
    if job == "points":
        numbers = dict.fromkeys(["max_hourly_gj", "gas_last_6_months_gj", "gas_next_6_months_gj"], pl.Float64)
        return pl.read_csv(path, schema_overrides={"id": pl.String} | numbers)
    lines = pl.read_csv(path, schema_overrides={"from": pl.Date, "to": pl.Date})
    return lines.with_columns(days=(pl.col("to") - pl.col("from")).dt.total_days()).drop("from", "to")


def contexts(batch: pl.DataFrame) -> list[str]:
    """As JSON text, which the engine takes in faster than it does a dict."""
    return [f'{{"rows":{rows.write_json()}}}' for rows in batch.drop("id").iter_slices(REQUEST_ROWS)]


def judge(job: str, path: str) -> list[str]:
    engine = zen.ZenEngine({"loader": {"type": "static", "content": {job: DECISIONS[job]}}})
    ids = []
    for batch in read(job, path).iter_slices(BATCH_ROWS):
        requests = [{"key": job, "context": context} for context in contexts(batch)]
        results = engine.evaluate_batch(requests)
        failed = [not passes for result in results for passes in result["data"]["result"]["passes"]]
        ids += batch["id"].filter(failed).to_list()
    return ids


if __name__ == "__main__":
    print("\n".join(judge(*sys.argv[1:])))
