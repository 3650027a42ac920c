"""Django's SMTP backend, with `EMAIL_TIMEOUT` as the limit of each whole reply."""

import smtplib

from django.core.mail.backends import smtp

from accounts.core.outside.sockets import time_limit


class _Plain(smtplib.SMTP):
    def getreply(self) -> tuple[int, bytes]:
        if self.sock is None:
            raise smtplib.SMTPServerDisconnected("The connection has ended")
        with time_limit(self.sock, self.timeout):
            return super().getreply()


class _Encrypted(_Plain, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _Encrypted if self.use_ssl else _Plain
