"""A Tennessee job as a planner would hand it on. None of this is from the reports."""
