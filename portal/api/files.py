from django.http import HttpResponse
from django.utils.http import content_disposition_header

from accounts.core.sheets import writing

TYPES = {"xlsx": writing.CONTENT_TYPE, "pdf": "application/pdf", "zip": "application/zip"}


def download(name: str, content: bytes) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name), "Cache-Control": "no-store"}
    return HttpResponse(content, TYPES[name.rpartition(".")[2]], headers=headers)
