- id: clausewise
  name: clausewise check
  description: Judge documents and tables against their access arrangement.
  entry: clausewise check --skip-unrelated
  language: python
  files: (?i)\.(json|yaml|yml|csv|tsv|jsonl|ndjson|xlsx|xlsm|xls|xlsb|ods|fods|numbers|xml|zip)$
  require_serial: true  # Files that are checked together can show the same days billed twice.
  verbose: true  # Or pre-commit would hide the names of the files that were passed over.
  exclude: (^|/)(\.|~\$)

# These act on the whole folder of rules: the one in the project's settings, or the one in `args`.
- id: clausewise-lint
  name: clausewise lint
  description: Find slips in rule files.
  entry: clausewise lint
  language: python
  files: (?i)\.(rules|examples)$|(^|/)tables/.*\.(json|ya?ml)$
  pass_filenames: false

- id: clausewise-fmt
  name: clausewise fmt --check
  description: Check that rule files have the standard layout.
  entry: clausewise fmt --check
  language: python
  files: (?i)\.(rules|examples)$|(^|/)tables/.*\.(json|ya?ml)$
  pass_filenames: false

- id: clausewise-test
  name: clausewise test
  description: Run the examples in rule files.
  entry: clausewise test
  language: python
  files: (?i)\.(rules|examples)$|(^|/)tables/.*\.(json|ya?ml)$
  pass_filenames: false

# It runs on every commit, as deleting a rule file changes a clause too.
- id: clausewise-approvals
  name: clausewise approvals --check
  description: Check that no clause has changed since it was approved.
  entry: clausewise approvals --check
  language: python
  always_run: true
  pass_filenames: false
