from django.conf import settings
from rest_framework import serializers as s

from accounts.customers import validators
from accounts.customers.models import ContactCode, Customer, DetailChange
from accounts.funding.models import WithdrawalInstruction
from portal.api.fields import ApiSerializer, IgnoredFields, Vnd, choice
from portal.api.serializers.auth import ProofSerializer
from portal.api.serializers.controls import ProposalSerializer, StaffReasonSerializer
from portal.api.serializers.office import OfficeWithdrawalSerializer


class PendingContactSerializer(ApiSerializer):
    field = choice(["email", "phone"], source="detail")
    address = s.CharField()
    status = choice(ContactCode.Status, help_text="Of the message with the code.")
    expires = s.DateTimeField()


class DetailsSerializer(ApiSerializer):
    name = s.CharField(max_length=200)
    kind = choice(Customer.Kind)
    id_kind = choice(Customer.IdKind)
    id_number = s.CharField(max_length=40)
    date_of_birth = s.DateField(allow_null=True)
    representative = s.CharField(max_length=200, allow_blank=True, help_text="Of an organisation.")
    email = s.EmailField(max_length=254)
    phone = s.CharField(allow_blank=True, validators=[validators.phone])
    address = s.CharField(max_length=300, allow_blank=True)
    language = choice(dict(settings.LANGUAGES))


class ProfileSerializer(DetailsSerializer):
    account = s.CharField()
    email = s.CharField()  # type: ignore[assignment]  # An imported customer may have none.
    phone = s.CharField()
    can_change_phone = s.BooleanField(help_text="False if the member has no way to send a code to a phone.")
    pending = PendingContactSerializer(many=True, help_text="New addresses that wait for their code.")


class NewDetailsSerializer(DetailsSerializer, StaffReasonSerializer):
    def get_fields(self) -> dict[str, s.Field]:  # type: ignore[type-arg]
        fields = super().get_fields()
        for name in DetailChange.Detail.values:
            fields[name].required = False
        return fields


class ProposedDetailsSerializer(ProposalSerializer):
    ignored_fields = IgnoredFields()


class DetailChangeSerializer(ApiSerializer):
    id = s.IntegerField()
    field = choice(DetailChange.Detail, source="detail")
    before = s.CharField()
    after = s.CharField()
    reason = s.CharField()
    time = s.DateTimeField()
    by = s.CharField()
    approved_by = s.CharField(allow_null=True, help_text="Null if the customer made the change.")


class NewEmailSerializer(ProofSerializer):
    email = s.EmailField(max_length=254)


class NewPhoneSerializer(ProofSerializer):
    phone = s.CharField(validators=[validators.phone])


class ContactCodeSerializer(ApiSerializer):
    code = s.CharField(max_length=20)


class InstructionSerializer(ApiSerializer):
    amount = Vnd()
    channel = choice(WithdrawalInstruction.Channel, help_text="How the customer gave the instruction.")
    evidence = s.CharField(max_length=200, help_text="Where it is kept, such as the id of a recording.")


class InstructedSerializer(ApiSerializer):
    withdrawal = OfficeWithdrawalSerializer()
    proposal = ProposalSerializer(allow_null=True, help_text="Of its payment.")
    obstacle = s.CharField(help_text="Why the payment could not be proposed yet. The money stays held.")
