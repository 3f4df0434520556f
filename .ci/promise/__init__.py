"""What each of aqir's faces promises, for `compatibility.py`."""
