"""moto's server, with room for the 200 callers that a test sends at once."""

import gc

from moto.server import main
from werkzeug.serving import BaseWSGIServer

if __name__ == "__main__":
    # Past werkzeug's own 128, a connection is dropped, and on a busy machine it then times out.
    BaseWSGIServer.request_queue_size = 1_024
    gc.set_threshold(50_000)
    main()
