"""Staff logins, their groups and brokerage members, for superusers only."""

from typing import Any, cast

from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.models import Group
from django.core.exceptions import PermissionDenied
from django.db.models import DateField, QuerySet
from django.forms import DateInput
from django.http import Http404, HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.admin import TabularInline
from unfold.widgets import INPUT_CLASSES

from accounts.controls import staff
from accounts.controls.models import Agent, Broker
from accounts.controls.roles import ROLES
from accounts.users.models import User
from portal.office.staff import actions, forms, security
from portal.office.staff.proposing import ThroughProposals, changed_values, tell
from portal.office.ui import exports
from portal.office.ui.tables import Column, fields

admin.site.unregister(Group)


class ForSuperusers(ThroughProposals, exports.Exportable):
    """Whoever can edit a login or a group can give themselves anything, so no lesser permission will do."""

    def has_module_permission(self, request: HttpRequest) -> bool:
        return isinstance(request.user, User) and request.user.is_superuser

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_module_permission(request)

    has_add_permission = has_change_permission = has_delete_permission = has_view_permission

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        if not self.has_view_permission(request):  # Otherwise Django would reveal whether the row exists.
            raise PermissionDenied
        return super().history_view(request, object_id, extra_context)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if request.GET.get("export") == "rows":
            return self.export_rows(request)
        context = {"title": capfirst(self.opts.verbose_name_plural), "links": [exports.link(request)]}
        return super().changelist_view(request, context)

    def exported_columns(self, request: HttpRequest) -> list[Column]:
        return fields(self.model, *self.list_display)


@admin.register(User)
class Staff(ForSuperusers, auth.UserAdmin[User]):
    change_form_outer_before_template = "office/parts/login_help.html"
    form = forms.StaffForm
    add_form = forms.NewStaffForm
    add_fieldsets = [
        (None, {"fields": ["username", "password1", "password2", "first_name", "last_name", "email"]}),
        (_("Permissions"), {"fields": ["is_superuser", "groups"]}),
    ]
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

    def exported_columns(self, request: HttpRequest) -> list[Column]:
        groups = Column(_("Roles"), lambda row: ", ".join(sorted(map(str, row.groups.all()))))
        return [*super().exported_columns(request), groups]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # Records name who acted. A leaver's login is made inactive.

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], **options: Any) -> Any:  # type: ignore[override]
        links = security.help_for(options["obj"], request) if options.get("obj") else []
        return super().render_change_form(request, context | {"links": links}, **options)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        values, by = changed_values(form), cast(User, request.user)
        if not change:
            tell(request, staff.add_login(password=form.cleaned_data["password1"], values=values, by=by))
            return
        if values.get("is_active") is False:
            staff.disable(login_id=obj.id, by=by)
            del values["is_active"]
        tell(request, staff.change_login(login_id=obj.id, values=values, by=by) if values else None)

    def save_related(self, *args: Any, **kwargs: Any) -> None:
        pass

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> Any:
        if (login := self.get_object(request, id)) is None:
            raise Http404 if request.user.is_superuser else PermissionDenied
        return actions.SetPassword.as_view()(request, id=login.id)


@admin.register(Group)
class Groups(ForSuperusers, auth.GroupAdmin):
    list_display = ["name"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """The built-in roles cannot be edited: `migrate` would undo the edit."""
        return self.has_module_permission(request) and not (obj and obj.name in ROLES)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Taking a group from its members needs a second person, so only an empty one can go."""
        return self.has_change_permission(request, obj) and not (obj and obj.user_set.exists())

    def save_model(self, request: HttpRequest, obj: Group, form: Any, change: bool) -> None:
        values = changed_values(form)
        if change and values:
            tell(request, staff.change_group(group_id=obj.id, values=values, by=cast(User, request.user)))
            return
        if not change:  # A new group has no members, and so gives nobody anything.
            obj.save()
            form.save_m2m()
        tell(request, None)

    def save_related(self, *args: Any, **kwargs: Any) -> None:
        pass


class Agents(TabularInline):  # type: ignore[misc]
    model = Agent
    extra = 1
    can_delete = False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        logins = User.objects.filter(is_staff=True, is_superuser=False, agent=None).order_by("username")
        wanted = {"queryset": logins} if db_field.name == "user" else {}
        field = super().formfield_for_foreignkey(db_field, request, **options, **wanted)
        field.widget.attrs["aria-label"] = field.label  # In a table, it has no label of its own.
        return field


@admin.register(Broker)
class Brokers(ForSuperusers):
    list_display = ["code", "name", "contract_number", "contract_from", "contract_until"]
    formfield_overrides = {
        DateField: {"widget": DateInput({"type": "date", "class": " ".join(INPUT_CLASSES)}, "%Y-%m-%d")}
    }
    ordering = ["code"]
    inlines = [Agents]

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """A program written before contracts were recorded sends none. The first page then warns of it."""
        contract = ["contract_number", "contract_from", "contract_until"]
        return contract if request.method == "POST" and not request.POST.keys() & set(contract) else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        by, agents = cast(User, request.user), formset.save(commit=False)
        asked = [staff.add_agent(login_id=each.user_id, broker_id=form.instance.id, by=by) for each in agents]
        for proposal in dict.fromkeys(asked or [None]):
            tell(request, proposal)
