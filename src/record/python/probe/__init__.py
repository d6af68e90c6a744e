"""The part of the recorder that runs inside CPython 3.11 to 3.14. docs/python.md explains how it works."""
