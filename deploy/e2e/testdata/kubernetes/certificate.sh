#!/bin/bash
# One certificate serves every component of the test cluster as authority, server and client.
set -eu
openssl req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out certificate.pem \
  -subj /O=system:masters/CN=test -addext subjectAltName=IP:10.213.0.10
