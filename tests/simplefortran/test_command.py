"""SimpleFortran through `sdfc`: files named .f."""

from tests import harness

PROGRAM = "integer total\ntotal = 0xF + 1\nwrite total\nend\n"


def test_a_file_named_f_is_pointed_to_the_flag(tmp_path):
    (path := tmp_path / "t.f").write_text(PROGRAM)
    refused = harness.command("sdfc", "--run", path)
    assert refused.status == 1
    assert "use -x simplefortran" in refused.stderr
    assert harness.command("sdfc", "-x", "simplefortran", "--run", path) == (0, "16\n", "")
