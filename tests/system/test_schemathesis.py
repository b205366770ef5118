import os
import subprocess
import sys
from pathlib import Path

from tests.support.api import OPERATOR_KEY
from tests.support.problems import ROOT
from tests.support.servers import free_port

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance"
CHECKS += ",response_schema_conformance"


def test_generated_requests_get_no_500_and_no_answer_outside_the_schema(deploy, postgres, tmp_path):
    """Nothing listens on the broker's port, so no generated job runs."""
    server = deploy(
        database_url=postgres.new_database(),
        broker_url=f"redis://127.0.0.1:{free_port()}/0",
        log_level="warning",
    ).serve()
    command = [Path(sys.executable).with_name("schemathesis"), "run", ROOT / "docs/openapi.json"]
    command += ["--url", server.address, "--header", f"Authorization: Bearer {OPERATOR_KEY}"]
    command += ["--checks", CHECKS, "--seed", os.environ.get("FUZZ_SEED", "1"), "--no-color"]
    command += ["--max-examples", os.environ.get("FUZZ_EXAMPLES", "10")]
    command += ["--phases", os.environ.get("FUZZ_PHASES", "examples,fuzzing")]
    command += ["--generation-database", "none", "--suppress-health-check", "all"]
    # A generated webhook would be sent to a generated host, and /readyz rightly answers 503.
    command += ["--exclude-operation-id", "create_webhook", "--exclude-path", "/readyz"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
    assert "Traceback" not in server.output()
