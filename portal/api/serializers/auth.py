from rest_framework import serializers as s

from accounts.users import agents, clients, codes
from accounts.users.models import Device
from portal.api.fields import ApiSerializer, choice


def otp() -> s.CharField:
    return s.CharField(
        max_length=codes.MAX_LENGTH,
        required=False,
        allow_blank=True,
        help_text="Where the login is enrolled: a code from its authenticator app, or a recovery code.",
    )


def _password() -> s.CharField:
    return s.CharField(max_length=200, trim_whitespace=False)


class CredentialsSerializer(ApiSerializer):
    username = s.CharField(
        max_length=254, help_text="In any case. Or the e-mail address, unless another login has it too."
    )
    password = _password()
    otp = otp()
    device = s.CharField(
        max_length=agents.MAX_LENGTH,
        required=False,
        help_text="The token's name in `auth/devices`. By default it is read from `User-Agent`.",
    )
    device_key = s.RegexField(
        clients.KEY_SYNTAX,
        required=False,
        help_text="32 to 64 random letters, digits, `-` or `_`, which the app makes once and keeps secret. "
        "With it the app is a known device, which strangers' wrong passwords do not lock out.",
    )


class TokenSerializer(ApiSerializer):
    token = s.CharField()
    expires = s.DateTimeField()


class PasswordChangeSerializer(ApiSerializer):
    current_password = _password()
    new_password = _password()


class PasswordSerializer(ApiSerializer):
    password = _password()


class ProofSerializer(PasswordSerializer):
    otp = otp()


class FirstCodeSerializer(ApiSerializer):
    otp = s.CharField(max_length=codes.MAX_LENGTH)


class SecondFactorSerializer(ApiSerializer):
    enrolled = s.BooleanField()
    recovery_codes_left = s.IntegerField()


class EnrolmentSerializer(ApiSerializer):
    secret = s.CharField(help_text="Base32. Codes have 6 digits, by SHA-1, every 30 seconds.")
    uri = s.CharField(help_text="The `otpauth:` address that an authenticator app reads.")
    qr_code = s.CharField(help_text="That address as an SVG image, in a `data:` URI.")


class RecoveryCodesSerializer(ApiSerializer):
    recovery_codes = s.ListField(child=s.CharField(), help_text="Each works once. They are not shown again.")


class DeviceSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = choice(["browser", "token"])
    name = s.CharField(help_text="Empty if it gave none.")
    created = s.DateTimeField()
    last_used = s.DateTimeField(allow_null=True, help_text="To the minute.")
    current = s.SerializerMethodField(help_text="Whether this request came by it.")

    def get_current(self, device: Device) -> bool:
        return device.is_same(self.context["current"])
