"""The JSON of requests and answers. The stream uses the same serializers."""
