"""Keeps other sites away from the page, and the page away from other sites."""

from flask import Flask, Response, abort, request

_NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'"
_OWN = ("script-src", "style-src", "img-src", "connect-src", "form-action")
_PAGE_POLICY = "; ".join([_NOTHING, *(f"{source} 'self'" for source in _OWN)])
# A rulebook carries its own style, and has no script.
BOOK_POLICY = f"{_NOTHING}; form-action 'none'; style-src 'unsafe-inline'"

_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask, port: int) -> None:
    ending = "" if port == 80 else f":{port}"  # A browser leaves out HTTP's own port.
    hosts = [f"127.0.0.1{ending}", f"localhost{ending}"]

    @app.before_request
    def refuse_strangers() -> None:
        host = request.headers.get("Host", "").lower()
        if host not in hosts:  # Another site's name, pointed at this computer.
            abort(403, f"This page answers only at http://{hosts[0]}/.")
        may_omit_origin = request.method in ("GET", "HEAD")
        if request.origin != f"http://{host}" and not (request.origin is None and may_omit_origin):
            abort(403, "This request did not come from the clausewise page.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
        return response
