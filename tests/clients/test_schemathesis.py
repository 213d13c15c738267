import subprocess
import sys
from pathlib import Path

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_schema_conformance"
)


def test_generated_requests_get_described_answers_and_no_5xx(server, key, tmp_path):
    command = [Path(sys.executable).with_name("schemathesis"), "run", server.url + "/openapi.json"]
    options = ["--seed=7", "--max-examples=25", f"--checks={CHECKS}", "--no-color"]
    options += ["--phases=coverage,fuzzing", "-H", f"Authorization: Bearer {key}"]
    done = subprocess.run(command + options, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert '"route":"/antispam/scoreText","status":200' in server.log.read_text()
