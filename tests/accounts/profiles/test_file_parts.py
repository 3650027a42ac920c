from django.apps import apps

from accounts.profiles import account_file, related
from accounts.profiles.file_parts import FOR_AUDITORS, FOR_BOTH, LEFT_OUT


def test_every_model_that_points_at_an_account_is_in_a_file_or_left_out_on_purpose():
    unlisted = [model._meta.label for model in account_file.unlisted()]
    assert unlisted == [], "Name each in accounts/profiles/file_parts.py."


def test_the_lists_name_each_model_once_and_only_fields_that_exist():
    found = [model._meta.label for model in related.paths_to_account()]
    listed = [*FOR_BOTH, *FOR_AUDITORS, *LEFT_OUT]
    assert (len(listed), set(listed) - set(found)) == (len(set(listed)), set())
    for label, part in FOR_BOTH.items():
        names = {field.name for field in apps.get_model(label)._meta.fields}
        assert set(part.staff_fields.split()) <= names, label
