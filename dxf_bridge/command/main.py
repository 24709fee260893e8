"""The command line. It imports nothing heavy, so that --help is instant."""

import os
import sys
from collections.abc import Sequence

from ..messages import Refused
from ..process import one_blas_thread
from ..terminal import say, say_messages
from .arguments import build_parser


def main(arguments: Sequence[str] | None = None) -> int:
    """0 if everything was solved, 1 if anything was refused, 2 for a wrong call, 3 if a check is not passed."""
    one_blas_thread()
    parser = build_parser()
    options = parser.parse_args(arguments)
    from . import commands  # it would slow down --help

    try:
        return int(getattr(commands, options.run)(options))
    except commands.WrongCall as error:
        options.parser.print_usage(sys.stderr)
        say(f"dxf-bridge: error: {error}", error=True)
        return 2
    except Refused as refusal:
        say_messages(getattr(options, "source", "dxf-bridge"), refusal.messages)
    except KeyboardInterrupt:
        say("Stopped.", error=True)
        return 130
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(f"dxf-bridge: error unwritable: {error}", error=True)
    except Exception as error:
        say(
            f"dxf-bridge: error failed: a fault in dxf-bridge stopped this ({type(error).__name__}: {error}).",
            error=True,
        )
    return 1
