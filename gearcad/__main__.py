"""`python -m gearcad` is the `gearcad` command."""

from gearcad.cli.main import main

if __name__ == "__main__":
    main()
