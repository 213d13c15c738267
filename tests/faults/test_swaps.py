"""A publisher that is killed, and a bundle that changes under load."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from made_up import with_word
from presend import Moderator
from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import POLICY
from presend.files.policy_template import write_preset
from serving import eventually, serving

# Leaves out scikit-learn's proof, which only takes time here.
DYING_PUBLISHER = """
import os, signal, sys
from presend.runtime.s3 import S3Prefix
from presend_cli.main import main
import presend_cli.commands.publish

presend_cli.commands.publish._prove = lambda *_: None
left = int(sys.argv.pop(1))

def mortal(write):
    def counted(*arguments):
        global left
        if left == 0:
            os.kill(os.getpid(), signal.SIGKILL)
        left -= 1
        write(*arguments)
    return counted

S3Prefix.put, S3Prefix.replace = mortal(S3Prefix.put), mortal(S3Prefix.replace)
sys.exit(main())
"""


@pytest.mark.parametrize("options", [[], ["--canary", "100"]], ids=["live", "canary"])
def test_a_publisher_killed_before_each_write_changes_nothing(bucket, starter, tmp_path, options):
    location = locate_bundle(f"s3://{bucket}")
    location.update(lambda live: with_word(live, "glorp"))
    before = location.pointer()
    Folder(tmp_path).write(with_word(starter, "blarg").changed({POLICY: write_preset("strict")}))
    arguments = [
        "publish",
        tmp_path,
        str(location),
        "--replace-words",
        "--replace-policy",
        *options,
    ]

    def status_after(writes):
        command = [sys.executable, "-c", DYING_PUBLISHER, str(writes), *arguments]
        return subprocess.run(command, capture_output=True).returncode

    # Each run skips the files and the manifest that the last one wrote, so it gets a step further.
    # New live words also take a write to the history, which every run makes again.
    *too_few, enough = (0, 1, 1, 1, 1) if options else (0, 1, 1, 1, 1, 2)
    for writes in too_few:
        assert (status_after(writes), location.pointer()) == (-signal.SIGKILL, before)
        assert len(location.word_history()) == 1
    assert status_after(enough) == 0
    if options:
        location.promote()
    assert len(location.word_history()) == 2
    assert Moderator.load(str(location)).classify("glorp blarg")[1] == "blarg"


def test_under_load_each_answer_comes_whole_from_one_version(bucket, tmp_path):
    location, words = locate_bundle(f"s3://{bucket}"), ["glorp", "blarg", "snarf"]
    knows, answers, done = {location.current().manifest.version: []}, [], threading.Event()
    with serving(tmp_path, "--bundle", location, PRESEND_RELOAD_SECONDS="0.05") as server:

        def call():
            while not done.is_set():
                answers.append(server.call("/v1/check", {"message": " ".join(words)}))

        with ThreadPoolExecutor(4) as pool:
            callers = [pool.submit(call) for _ in range(4)]
            try:
                for count, word in enumerate(words, 1):
                    version = location.update(
                        lambda live, w=word: with_word(live, w)
                    ).manifest.version
                    knows[version] = words[:count]
                    eventually(lambda v=version: answers and answers[-1][1].get("bundle") == v)
            finally:
                done.set()
    assert [each.exception() for each in callers] == [None] * 4
    assert {status for status, _ in answers} == {200}
    assert all(
        [m["term"] for m in answer["matches"]] == knows[answer["bundle"]] for _, answer in answers
    )
