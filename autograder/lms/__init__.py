"""From a learning management system's download to the marks and feedback that it takes back."""
