import io
import multiprocessing
import os
import signal
import socket
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import rqmc_core as rq
from rqmc_ui.cli.main import main

NESTED = rq.Sampler(rq.Sobol(), "nested")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        code, (out, run.errors) = main(["run", *line.split(), *more]), capsys.readouterr()
        return pd.read_csv(io.StringIO(out), float_precision="round_trip") if out else code

    return run


def test_replicates_of_a_catalogue_name_read_back_exactly(run):
    line = "replicates asian_option --s 3 --set path=pca --set strike=90 --points lattice --baker"
    assert run(line + " --vector 1,5,11 --m 32 --r 4 --seed 2 -o x.csv") == 0
    f, points = rq.integrands.asian_option(3, "pca", strike=90), rq.Lattice([1, 5, 11])
    expected = rq.replicates(f, rq.Sampler(points, baker=True), 32, 4, 2)
    np.testing.assert_array_equal(rq.read_replicates("x.csv"), expected)
    assert os.listdir() == ["x.csv"]
    assert "100%" in run.errors


@pytest.mark.parametrize("line", ["convergence u1^-0.8 --m 16 64", "coverage u1^-0.8 --m 16 --r 5"])
def test_doubts_are_told_even_when_quiet_and_the_rows_are_marked(run, line):
    assert not run(line + " --quiet").reliable.any()
    assert run.errors.startswith("Doubt. Signs of infinite variance")


def test_convergence_of_a_formula(run):
    table = run("convergence u1^2 --points lattice --m 16 64 256 --r 300 --quiet")
    assert table.slope[0] == pytest.approx(-1, abs=2 * table.slope_margin[0])
    assert (table.sampler.iloc[-1], run.errors) == ("Monte Carlo", "")


def test_coverage_of_a_function_in_a_file(run, tmp_path):
    (tmp_path / "model.py").write_text("def g(u):\n    return u[:, 0] * u[:, 1]\n")
    table = run(
        "coverage model.py:g --s 2 --mean 1/4 --bounds 0 1 --m 8 --r 5 --trials 200",
        *("--methods", "student", "betting"),
    )
    f = rq.formula("u1 * u2", mean=0.25, bounds=(0, 1))
    expected = rq.coverage(f, rq.Sampler(rq.Sobol()), 8, 5, ["student", "betting"], 200)
    pd.testing.assert_frame_equal(table, expected)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("replicates asian_opton", "no integrand asian_opton. Use one of: activity_network"),
        ("replicates sum(u)", "needs the dimension"),
        ("replicates square --s 2", "always has s = 1"),
        ("replicates step --set b=1", "It takes: a"),
        ("replicates missing.py:f", "Give an existing file.py:function"),
        ("replicates square --points sobel", "Use one of: lattice"),
        ("replicates square --base 3", "--base needs"),
        ("replicates square --m 0", "m cannot be 0"),
        ("replicates log(u1-0.5)", "NaN at u ="),
    ],
)
def test_a_refusal_leaves_the_old_output_whole(run, tmp_path, line, message):
    (tmp_path / "old.csv").write_text("precious")
    assert run(line + " -o old.csv") == 2
    assert message in run.errors
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_numbers_and_formulas_that_look_like_flags(run):
    table = run("replicates -log(u1) --m 1e3 --r 2.0 --bounds -1e-3 inf --mean -log(1/e)")
    expected = rq.replicates(rq.formula("-log(u1)"), rq.Sampler(rq.Sobol()), 1000, 2)
    np.testing.assert_array_equal(table.estimate, expected)
    with pytest.raises(SystemExit):
        run("replicates square --m 10.5")


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("def g(u)\n", "model.py, line 1 failed with SyntaxError"),
        ("\nimport absent\n", "model.py, line 2 failed with ModuleNotFoundError"),
        ("def g(u):\n    return open('absent')\n", "line 2 failed with FileNotFoundError"),
        ("def g(u):\n    return u[0] * u[1]\n", "pass lambda u: f(u.T)"),
    ],
)
def test_a_fault_in_the_users_file_is_named(run, tmp_path, model, message):
    (tmp_path / "model.py").write_text(model)
    assert run("replicates model.py:g --s 2 -o x.csv") == 2
    assert message in run.errors
    assert os.listdir() == ["model.py"]


def test_an_interruption_or_a_bad_path_writes_nothing(run, tmp_path):
    assert run("replicates square -o nowhere/x.csv") == 2
    assert "Choose another --output" in run.errors
    (tmp_path / "model.py").write_text("def g(u):\n    raise KeyboardInterrupt\n")
    assert run("replicates model.py:g --s 1 -o x.csv") == 130
    assert os.listdir() == ["model.py"]


def test_a_taken_port_is_explained(capsys):
    with socket.create_server(("localhost", 0)) as taken, pytest.raises(SystemExit):
        main(["--port", str(taken.getsockname()[1])])
    assert "Use another --host or --port" in capsys.readouterr().err


def test_executors_of_the_standard_library_change_no_bit():
    f = rq.formula("exp(sum(u))", 3)
    with ThreadPoolExecutor(2) as threads:
        assert (
            rq.integrate(f, NESTED, 1e-3, executor=threads).interval
            == rq.integrate(f, NESTED, 1e-3).interval
        )
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        x = rq.replicates(f, NESTED, 40_000, 19, executor=processes)
        np.testing.assert_array_equal(x, rq.replicates(f, NESTED, 40_000, 19))
        with pytest.raises(rq.InputError, match="top level of a module"):
            rq.replicates(rq.Integrand(lambda u: u[:, 0], 1), NESTED, 8, 1, executor=processes)


@pytest.fixture(scope="module")
def cluster():
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as started:
        yield started


def test_a_dask_cluster_gives_the_threaded_numbers(run, cluster, tmp_path):
    (tmp_path / "model.py").write_text("import numpy as np\ng = lambda u: np.exp(u).prod(axis=1)\n")
    line = "coverage model.py:g --s 3 --points halton --m 30 100 --r 3 --trials 300"
    pd.testing.assert_frame_equal(
        run(line, "--scheduler", cluster.scheduler_address), run(line), check_exact=True
    )


def test_a_sibling_of_the_model_travels_with_it(run, cluster, tmp_path):
    (tmp_path / "payoffs.py").write_text("def hinge(x):\n    return abs(x - 0.3)\n")
    (tmp_path / "model.py").write_text(
        "import payoffs\ndef g(u):\n    return payoffs.hinge(u[:, 0])"
    )
    line = "replicates model.py:g --s 1"
    pd.testing.assert_frame_equal(run(line, "--scheduler", cluster.scheduler_address), run(line))


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("import threading\nlock = threading.Lock()\ng = lambda u: lock and u[:, 0]", "be sent"),
        ("def g(u):\n    import late\n    return u[:, 0]", "import it at the top"),
        ("def g(u):\n    return 1 / 0", "failed with ZeroDivisionError"),
    ],
)
def test_what_fails_on_a_cluster_is_explained(run, cluster, tmp_path, model, message):
    (tmp_path / "late.py").write_text("")
    (tmp_path / "model.py").write_text(model)
    assert run("replicates model.py:g --s 1 --scheduler", cluster.scheduler_address) == 2
    assert message in run.errors


def test_a_worker_killed_midway_changes_nothing(cluster):
    f, killed = rq.integrands.asian_option(20), []
    with Client(cluster) as client:
        workers = client.run(os.getpid)

        def kill_a_busy_worker(done):
            if 0.1 < done < 1 and not killed:
                busy = next(address for address, tasks in client.processing().items() if tasks)
                killed.append(workers[busy])
                os.kill(workers[busy], signal.SIGKILL)

        executor = client.get_executor(pure=False)
        x = rq.replicates(f, NESTED, 4096, 2000, executor=executor, progress=kill_a_busy_worker)
        assert killed[0] not in client.run(os.getpid).values()
    np.testing.assert_array_equal(x, rq.replicates(f, NESTED, 4096, 2000))
