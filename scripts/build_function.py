"""Assemble the Lambda function in the folder that `sam build` names."""

import argparse
import hashlib
import shutil
import subprocess
import sys
import tempfile
import venv
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "function"
LAMBDA_PYTHON = "3.13"
# The runtime's Amazon Linux 2023 has glibc 2.34. pip doesn't infer the older tags from that one.
PLATFORMS = ["manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, 35))]

# The last four are what botocore's credential providers call.
AWS_SERVICES = {
    "dynamodb",
    "s3",
    "secretsmanager",
    "sns",
    "sqs",
    "signin",
    "sso",
    "sso-oidc",
    "sts",
}
IMAGE_SERVICES = {"rekognition"}
UNUSED = [
    "bin",
    "joblib/test",
    "numpy/**/tests",
    # The C API. The Python extension beside it holds its own copy of the runtime.
    "onnxruntime/capi/libonnxruntime.so*",
    "onnxruntime/quantization",
    "onnxruntime/tools",
    "onnxruntime/transformers",
    # The country database is read from memory, which only the pure Python reader can do.
    "maxminddb/extension.*",
    # Pillow's AVIF and fonts.
    "PIL/_avif.*",
    "PIL/_imagingft.*",
    "pillow.libs/libavif*",
    "pillow.libs/libfreetype*",
    "pillow.libs/libharfbuzz*",
]


def install_requirements(target: Path, lists: list[Path]) -> None:
    """Fetch Lambda's wheels, whatever machine and Python this runs on."""
    arguments = [
        *("-m", "pip", "install", "--quiet", "--disable-pip-version-check"),
        *(f"--requirement={path}" for path in lists),
        *("--target", str(target)),
        *("--no-deps", "--no-compile", "--only-binary=:all:"),
        *("--implementation", "cp", "--python-version", LAMBDA_PYTHON),
        *(f"--platform={platform}" for platform in PLATFORMS),
    ]
    if find_spec("pip"):
        subprocess.run([sys.executable, *arguments], check=True)
        return
    with tempfile.TemporaryDirectory() as scratch:
        venv.create(scratch, with_pip=True, symlinks=True)
        subprocess.run([f"{scratch}/bin/python", *arguments], check=True)


def trim(target: Path, services: set[str]) -> None:
    unused = [path for pattern in UNUSED for path in target.glob(pattern)]
    models = (path for path in (target / "botocore" / "data").iterdir() if path.is_dir())
    unused += [path for path in models if path.name not in services]
    for path in unused:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def copy_package(target: Path, *, with_images: bool) -> None:
    litter = shutil.ignore_patterns("__pycache__", ".*")
    shutil.copytree(ROOT / "handler" / "presend", target / "presend", ignore=litter)
    shutil.copytree(ROOT / "artifacts", target / "presend" / "starter", ignore=litter)
    if not with_images:
        shutil.rmtree(target / "presend" / "images")


def find_lambda_python() -> str:
    finder = ["sh", str(ROOT / "scripts" / "find-python"), LAMBDA_PYTHON]
    python = subprocess.run(finder, capture_output=True, text=True).stdout.strip()
    if not python:
        # On stdout, because SAM shows stderr only when the build fails.
        print(
            f"Warning: Python {LAMBDA_PYTHON} was not found, so the function is not precompiled. "
            "It will work, with slower cold starts."
        )
    return python


def prepared_requirements(python: str, *, with_images: bool) -> Path:
    """Kept between builds, since SAM builds each function anew."""
    lists = [
        ROOT / "requirements.txt",
        *([ROOT / "requirements-images.txt"] if with_images else []),
    ]
    recipe = b"".join(path.read_bytes() for path in (*lists, Path(__file__)))
    kept = CACHE / hashlib.sha256(recipe + python.encode()).hexdigest()[:16]
    if not kept.is_dir():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            staged = Path(scratch, "packages")
            install_requirements(staged, lists)
            trim(staged, AWS_SERVICES | IMAGE_SERVICES if with_images else AWS_SERVICES)
            precompile(staged, "/var/task", python)
            # With `sam build --parallel`, another build may have finished first.
            with suppress(OSError):
                staged.rename(kept)
    return kept


def precompile(target: Path, deployed_at: str, python: str) -> None:
    """Lambda's folder is read-only, so what isn't compiled here is compiled at every cold start."""
    if not python:
        return
    # Zipping changes file times, which would make timestamp-checked bytecode stale.
    options = ["-q", "-j0", "--invalidation-mode=unchecked-hash", "-d", deployed_at]
    subprocess.run([python, "-m", "compileall", *options, str(target)], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path)
    parser.add_argument("--images", action="store_true", help="add what photos need")
    arguments = parser.parse_args()
    target, with_images = arguments.target, arguments.images
    try:
        python = find_lambda_python()
        packages = prepared_requirements(python, with_images=with_images)
        shutil.copytree(packages, target, dirs_exist_ok=True)
        copy_package(target, with_images=with_images)
        precompile(target / "presend", "/var/task/presend", python)
    except subprocess.CalledProcessError as error:
        sys.exit(f"The function was not built: {' '.join(error.cmd[1:3])} failed (see above).")


if __name__ == "__main__":
    main()
