"""The CUDA backend, on the stand-in for NVIDIA's libraries that native/build.sh makes."""

from pathlib import Path

import pytest
from conftest import CHECKOUT, Script

STAND_IN = CHECKOUT / "target/standin"


@pytest.mark.skipif(not STAND_IN.is_dir(), reason="run native/build.sh target/standin first")
def test_nvidias_wheels_are_found_and_a_kept_matrix_is_uploaded_once(
    script: Script, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    layout = {
        "driver": "libcuda.so.1",
        "nvidia/cublas/lib": "libcublas.so.12",
        "nvidia/cusparse/lib": "libcusparse.so.12",
        "nvidia/cuda_nvrtc/lib": "libnvrtc.so.12",
    }
    for folder, library in layout.items():
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / library).symlink_to(STAND_IN / library)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path / "driver"))
    monkeypatch.setenv("SPARSOLVE_JAVA_OPTS", "-Dsparsolve.cuda.allowStandIn=true")
    script("""
        import ctypes, numpy, sparsolve

        counter = ctypes.CDLL("libcuda.so.1").standin_counter
        counter.restype = ctypes.c_long
        A = numpy.random.default_rng(0).normal(size=(128, 256))
        with sparsolve.keep(A, backend="cuda") as kept:
            before = counter(b"bytes_to_device")
            result = sparsolve.recover(kept, A[:, 3] - A[:, 9])
            assert before >= A.nbytes > counter(b"bytes_to_device") - before
        assert (result.backend, list(result.support)) == ("cuda", [3, 9])
    """)
