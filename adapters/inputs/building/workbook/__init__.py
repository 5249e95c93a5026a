"""A whole building as one Japanese workbook, in and out."""
