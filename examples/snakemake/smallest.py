"""Reads a summary as CSV, and prints the fewest cells whose chemotactic index passes 0.9."""
import csv
import sys

print(min(int(row["cells"]) for row in csv.DictReader(sys.stdin) if float(row["ci"]) > 0.9))
