"""Schemathesis sends a real server whatever its own OpenAPI document allows, and much that it does not."""

import json

import pytest

from benchmarks.installation import Installation, postgres_database
from tests import full_study

pytestmark = pytest.mark.worker

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,response_headers_conformance,"
    "response_schema_conformance"
)


def test_no_server_error_and_no_answer_outside_the_document(tmp_path):
    # PostgreSQL, since it refuses more than SQLite does.
    with postgres_database() as database, Installation(tmp_path, DATABASE_URL=database) as site:
        expert, token = site.user("expert"), site.user("chief", "--admin")
        study = full_study.build(site.serve(), token, expert)
        # Ids that exist, or every answer would be 404. The first user and the first token are the expert's.
        usual = {"path.id": 1, "path.name": "ours", "path.which": "1", "path.key": "severity-occurrence"}
        live = {"path.id": study["meeting"][0], "path.participant": study["participant"][1]}

        def table(parameters):
            return "{" + ", ".join(f'"{name}" = {json.dumps(value)}' for name, value in parameters.items()) + "}"

        (tmp_path / "schemathesis.toml").write_text(
            f"parameters = {table(usual)}\n"
            f'[[operations]]\ninclude-path-regex = "/meetings/.id"\nparameters = {table(live)}\n'
        )
        last = "(_destroy|_end_create)$"  # these leave nothing to work on
        for selection in ("--exclude-operation-id-regex", "--include-operation-id-regex"):
            result = site.run(
                *("schemathesis", "run", f"{site.url}/api/v1/schema/", selection, last, "--checks", CHECKS),
                *("--header", f"Authorization: Bearer {token}", "--phases", "coverage,fuzzing", "--mode", "all"),
                *("--max-examples", "5", "--generation-deterministic", "--no-shrink", "--workers", "1"),
                *("--suppress-health-check", "all", "--no-color", "--continue-on-failure"),
            )
            assert result.returncode == 0, result.stdout[-200_000:] + result.stderr
            assert "No issues found" in result.stdout or " passed" in result.stdout
        assert "Traceback" not in site.log.read_text()
