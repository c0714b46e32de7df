"""The employment program, whose cards both other chains read."""
