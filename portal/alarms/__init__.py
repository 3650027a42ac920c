"""Alarms for staff, by mail and webhook, and the rules that make Prometheus alarm the operator."""
