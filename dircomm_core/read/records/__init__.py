"""Exports of bibliographic databases, read as a network in which a record cites its references."""

from dircomm_core.read.records.read import read_records, sample_records
from dircomm_core.read.records.recognising import recognise

__all__ = ["read_records", "recognise", "sample_records"]
