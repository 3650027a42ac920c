"""Staff logins and their groups, for superusers only."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin

from accounts.users.models import User
from portal.office import logins, security

admin.site.unregister(Group)


class ForSuperusers(ModelAdmin):  # type: ignore[misc]
    """Whoever can edit a login or a group can give themselves anything, so no lesser permission will do."""

    def has_module_permission(self, request: HttpRequest) -> bool:
        return isinstance(request.user, User) and request.user.is_superuser

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_module_permission(request)

    has_add_permission = has_change_permission = has_delete_permission = has_view_permission

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return super().changelist_view(request, {"title": capfirst(self.opts.verbose_name_plural)})


@admin.register(User)
class Staff(ForSuperusers, auth.UserAdmin[User]):
    change_form_outer_before_template = "office/parts/login_help.html"
    form = logins.StaffForm
    add_form = logins.NewStaffForm
    change_password_form = logins.StaffPasswordForm
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2"]})]
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email", "last_login"]}),
        (_("Permissions"), {"fields": ["is_active", "is_superuser", "groups", "user_permissions"]}),
    ]
    readonly_fields = ["last_login"]
    list_display = ["username", "first_name", "last_name", "email", "is_active", "is_superuser"]
    list_filter = ["is_active", "is_superuser", "groups"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        """Customers' logins are out of reach, so none can be made staff."""
        return User.objects.filter(customer=None).order_by("username")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # Records name who acted. A leaver's login is made inactive.

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], **options: Any) -> Any:  # type: ignore[override]
        links = security.help_for(options["obj"], request) if options.get("obj") else []
        return super().render_change_form(request, context | {"links": links}, **options)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = True
        super().save_model(request, obj, form, change)


@admin.register(Group)
class Groups(ForSuperusers, auth.GroupAdmin):
    pass
