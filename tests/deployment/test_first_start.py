import stat

from benchmarks.installation import Installation, free_port


def test_a_start_with_no_configuration(tmp_path):
    with Installation(tmp_path) as site:
        site.serve()
        secret = tmp_path / "data" / "secret-key"
        assert stat.S_IMODE(secret.stat().st_mode) == 0o600
        assert site.fetch(site.first_start_link().removeprefix(site.url))[0] == 200
        status, page = site.fetch("/api/v1/nothing/")
        assert (status, b"DEBUG" in page) == (404, False)

        key = secret.read_text()
        second = site.run("fmeca", "serve", "--port", str(site.port))
        assert (second.returncode, "Choose another --host or --port" in second.stderr) == (2, True)
        assert secret.read_text() == key
        assert site.fetch(site.first_start_link().removeprefix(site.url))[0] == 200


def test_no_two_test_servers_are_given_one_port():
    assert len({free_port() for _ in range(600)}) == 600
