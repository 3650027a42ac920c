"""Where the customer's pages may load from and connect to."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port

_LOOPBACK = {"127.0.0.1", "localhost"}


def stream_url(request: HttpRequest) -> str:
    """The stream's address. Cookies go by host name, so loopback is spelt as the page spells it."""
    url = urlsplit(settings.STREAM_URL)
    page_host, _ = split_domain_port(request.get_host())
    if url.hostname in _LOOPBACK and page_host in _LOOPBACK:
        url = url._replace(netloc=f"{page_host}:{url.port}" if url.port else page_host)
    return str(url.geturl())


def confine(request: HttpRequest, response: HttpResponse, *, webassembly: bool = False) -> HttpResponse:
    """Set the content security policy: our own files and the stream, and nothing inline but images."""
    stream = urlsplit(stream_url(request))
    scripts = "'self' 'wasm-unsafe-eval'" if webassembly else "'self'"
    response["Content-Security-Policy"] = (
        f"default-src 'none'; script-src {scripts}; style-src 'self'; font-src 'self'; "
        "img-src 'self' data:; manifest-src 'self'; "
        f"connect-src 'self' {stream.scheme}://{stream.netloc}; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    )
    return response
