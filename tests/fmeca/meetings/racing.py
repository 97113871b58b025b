"""Sends requests at the same moment."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connection


def at_once(*calls):
    def run(call):
        try:
            return call().status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))
