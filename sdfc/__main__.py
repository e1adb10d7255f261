"""`python -m sdfc` is the command `sdfc`."""

from sdfc.collector import seldom_collecting


def main() -> None:
    with seldom_collecting():  # Importing leaves as little garbage as compiling does.
        from sdfc import cli

        cli.main()


if __name__ == "__main__":
    main()
