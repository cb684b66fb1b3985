#!/bin/bash
# Writes the image that holds pods open, as `docker save` would.
set -eu
cd "$(mktemp -d)"
tar -cf layer.tar -C /usr/local/bin pause
cat >config.json <<END
{
  "os": "linux", "architecture": "$(dpkg --print-architecture)",
  "config": {"Entrypoint": ["/pause"], "User": "65535"},
  "rootfs": {"type": "layers", "diff_ids": ["sha256:$(sha256sum layer.tar | cut -c-64)"]}
}
END
echo '[{"Config": "config.json", "RepoTags": ["localhost/pause:1"], "Layers": ["layer.tar"]}]' >manifest.json
tar -c manifest.json config.json layer.tar
