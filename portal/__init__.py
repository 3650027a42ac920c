"""The API, the stream, the customer's pages, the back office, the sandbox, settings and processes."""
