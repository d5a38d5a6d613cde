"""What a project records beside entries, and the tagset in which it writes grammar."""
