"""`python -m binpack` is the `binpack` command."""

from binpack.cli import main

if __name__ == "__main__":
    main()
