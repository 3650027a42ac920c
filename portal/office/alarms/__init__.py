"""The alarms that staff were sent, and sending a trial one."""
