"""Steps that staff take in the back office."""

from django.core.files.uploadedfile import SimpleUploadedFile


def upload(content):
    return SimpleUploadedFile("file.csv", content.encode() if isinstance(content, str) else content)


def confirm(client, url):
    """Open a preview or a proposal, tick the box for whatever is marked, and press the button."""
    page = client.get(url)
    return client.post(url, {"checked": page.context.get("marks", "")}, follow=True)


def shown(page):
    """The rows of a preview or a proposal, by label."""
    return {row.label: row for row in page.context["view"].rows}
