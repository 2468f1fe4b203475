"""The paper's study: its design, its trials, and the tables and figures made of them."""
