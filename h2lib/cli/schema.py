"""`h2 schema`."""

import argparse

from h2lib.scenario.schema import schema_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(arguments: argparse.Namespace) -> None:
    print(schema_text(), end="")
