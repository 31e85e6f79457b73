"""What every app needs from Django, written once: actors, faults, dated facts, history and bulk access."""
