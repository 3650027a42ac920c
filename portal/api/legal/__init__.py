"""The routes and serializers of agreements, phone orders and requests about personal data."""
