"""On the `PYTHONPATH` of a test's demo. Hashing a password in earnest would be much of each test's time."""

from django.contrib.auth.hashers import PBKDF2PasswordHasher

PBKDF2PasswordHasher.iterations = 1000
