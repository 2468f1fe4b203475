"""The benchmark libraries' formats."""
