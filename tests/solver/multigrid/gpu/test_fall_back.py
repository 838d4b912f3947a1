"""Each way for a GPU to fail, under `auto`, under `gpu` and in `teplolab doctor`."""

import json
import subprocess
import sys

import numpy as np
import pytest
from click.testing import CliRunner

from solver.errors import InputError
from solver.multigrid import backends, choose_backend, solve_network
from solver.multigrid.gpu_check import check_residual
from solver.multigrid.gpu_device import GpuError
from solver.multigrid.survey import known_network
from tui.cli.group import teplolab

NETWORK, FIELD = known_network(2, 900)


def raising(message):
    def fail(*arguments, **options):
        raise RuntimeError(message)

    return fail


def spoiling(kernel, spoil):
    return lambda name, arrays: spoil(arrays[0]) if name == kernel else None


def nudge(array):
    array[array.size // 2] += 0.01


# The words of the reason, and the attribute of the stand-in that brings the fault about.
FAULTS = {
    "no NVIDIA driver": ("getDevice", raising("cudaErrorInsufficientDriver")),
    "did not compile": ("RawModule", raising("=====\nkernels.cu(3): error\n" * 50)),
    "trial kernel": ("after_launch", spoiling("turn", nudge)),
    "too little free memory": ("capacity", 100_000),
    "CUDA call failed": ("after_launch", spoiling("fold", raising("cudaErrorLaunchTimeout"))),
    "check of the heat balance": ("after_launch", spoiling("advance", nudge)),
}


@pytest.fixture(autouse=True)
def small_grids_count_as_large(monkeypatch):
    monkeypatch.setattr(backends, "LARGE_NETWORK", NETWORK.leak.size)
    monkeypatch.setattr(backends, "_numba_kernels", lambda: None)


@pytest.fixture(params=FAULTS)
def fault(request, stand_in):
    name, value = FAULTS[request.param]
    setattr(stand_in.cuda.runtime if name == "getDevice" else stand_in, name, value)
    return request.param


def test_auto_takes_a_working_gpu_for_a_large_grid_only(gpu, caplog):
    assert solve_network(NETWORK).backend == "gpu"
    assert choose_backend("auto", NETWORK.leak.size - 1) == "numpy"
    assert not caplog.messages


def test_a_small_grid_does_not_start_the_gpu(stand_in):
    solve_network(known_network(2, 100)[0])
    assert not stand_in.launches


def test_auto_falls_back_with_one_line(fault, caplog):
    for _solve in range(2):
        solution = solve_network(NETWORK)
        np.testing.assert_allclose(solution.values, FIELD, rtol=0, atol=1e-4)
        assert solution.backend == "numpy"
    (line,) = caplog.messages
    assert fault in line and "\n" not in line and len(line) < 300


def test_an_explicit_gpu_is_an_error(fault):
    with pytest.raises(InputError, match=fault):
        solve_network(NETWORK, backend="gpu")


def test_a_gpu_that_computes_nan_is_replaced_and_gives_back_its_memory(stand_in, caplog):
    stand_in.after_launch = spoiling("relax", lambda array: array.fill(np.nan))
    assert solve_network(NETWORK).backend == "numpy"
    assert "did not converge" in caplog.text and stand_in.releases == 1


def test_a_grid_too_large_for_the_gpu_does_not_rule_out_the_next(stand_in):
    stand_in.capacity = 100_000
    assert solve_network(NETWORK).backend == "numpy"
    stand_in.capacity = float("inf")
    assert solve_network(NETWORK).backend == "gpu"


def test_without_cupy_auto_is_silent_and_gpu_ends_with_status_2(monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "cupy", None)
    assert solve_network(NETWORK).backend == "numpy" and not caplog.messages
    result = CliRunner().invoke(teplolab, ["solve", "wall", "--backend", "gpu"])
    assert result.exit_code == 2 and "CuPy is not installed" in result.stderr


def test_a_broken_cupy_is_one_line_on_stderr(tmp_path):
    (tmp_path / "cupy.py").write_text("raise OSError('no libcudart\\nanywhere')", encoding="utf-8")
    code = (
        f"import sys; sys.path.insert(0, {str(tmp_path)!r}); sys.modules['numba'] = None\n"
        "from solver.multigrid import choose_backend; print(choose_backend('auto', 10**8))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", timeout=120)
    assert done.stdout == "numpy\n"
    assert done.stderr == "Solving on the CPU, not the GPU: CuPy cannot be loaded (no libcudart anywhere).\n"


@pytest.mark.parametrize("error", [1e-4, np.nan, np.inf, 1e200])
def test_the_check_sees_one_wrong_node(error):
    check_residual(NETWORK, FIELD, 1e-8)
    wrong = FIELD.copy()
    wrong[7, 7] += error
    with pytest.raises(GpuError), np.errstate(all="ignore"):
        check_residual(NETWORK, wrong, 1e-8)


def doctor(*words):
    result = CliRunner().invoke(teplolab, ["doctor", "--nodes", "2000", *words])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout) if "--json" in words else result.stdout


def test_doctor_checks_and_times_what_is_there(gpu):
    report = doctor("--json")
    assert report["passed"] and list(report["auto"]) == ["numpy", "gpu"]
    assert "needs Numba" in report["backends"]["cpu"]["detail"]
    found = report["backends"]["gpu"]
    assert found["detail"] == gpu.name and [trial["dimensions"] for trial in found["trials"]] == [2, 3]
    assert all(trial["seconds"] > 0 and trial["difference_kelvin"] < 1e-5 for trial in found["trials"])


def test_doctor_names_each_fault(fault):
    text = doctor()
    assert fault in text
    assert ("Failed: gpu" in text) != ("gpu    not available" in text)
