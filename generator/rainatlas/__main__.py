"""`python -m rainatlas`, for systems where the command is not on PATH."""

from rainatlas.cli import main

if __name__ == "__main__":
    main()
