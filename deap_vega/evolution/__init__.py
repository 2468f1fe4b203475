"""Hosts, viruses, their operators and toolboxes, and the loop that alternates them."""
