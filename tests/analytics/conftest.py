import pytest


@pytest.fixture(scope="module", autouse=True)
def _quick_jvm():
    """Short jobs spend much of their time compiling. All stays on loopback."""
    with pytest.MonkeyPatch.context() as patch:
        options = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dspark.sql.codegen.wholeStage=false"
        patch.setenv("JAVA_TOOL_OPTIONS", options)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        yield
