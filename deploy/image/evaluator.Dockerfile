# paretogrid with a Python evaluator. Build it from the top of the clone; see docs/image.md.
ARG PARETOGRID=paretogrid
ARG PYTHON=python:3-slim

FROM ${PARETOGRID} AS paretogrid-files

FROM ${PYTHON}
COPY --from=paretogrid-files /usr/local/bin/paretogrid /usr/local/bin/
COPY --from=paretogrid-files --chown=65532:65532 /data /data
COPY --from=paretogrid-files --chown=65532:65532 /join /join
COPY docs/examples/python/beam.py /app/
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["paretogrid"]
