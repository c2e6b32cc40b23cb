"""Puts figures on record: from an approved document or a sheet, into table files in the data folder."""
