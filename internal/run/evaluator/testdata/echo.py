"""A problem that every release of the helper can serve."""

import paretogrid

paretogrid.serve(lambda x: (x[-1], 0), name="toy", version="1.0 beta", objectives=2)
