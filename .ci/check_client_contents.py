"""Checks that the installed client is the package `widthdesk` and no other, and that it brought no Django."""

from importlib.metadata import distribution, distributions

client = distribution("widthdesk-client")
top_level = {file.parts[0] for file in client.files or []}
assert top_level == {"widthdesk", f"widthdesk_client-{client.version}.dist-info"}, top_level

installed = {each.name.lower() for each in distributions()}
assert installed.isdisjoint({"widthdesk", "django", "celery"}), installed
