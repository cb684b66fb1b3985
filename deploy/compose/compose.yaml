# A coordinator, and as many workers as --scale asks for. See docs/compose.md.

x-confined: &confined
  image: ${IMAGE:-paretogrid}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  coordinator:
    <<: *confined
    command:
      - coordinator
      - --data=/data
      - --listen=:7437
      - --advertise=coordinator:7437
      - --worker-join-file=/join/worker.join
      - --sweep=/sweep/${SWEEP:-sweep.yaml}
    environment:
      PARETOGRID_RETRY_ONCE: ${RETRY:-}
      PARETOGRID_RETRY_HINT: run 'docker compose down', and start again with RETRY set to a new number
    volumes:
      - data:/data
      - join:/join
      # The whole folder, so that the reference fronts beside the sweep file come too.
      - .:/sweep:ro
    restart: on-failure:5

  # Workers see their join file, but neither the store nor the admin's token.
  worker:
    <<: *confined
    command: [worker, --join=/join/worker.join, "--slots=${SLOTS:-1}", --until-done]
    environment:
      PARETOGRID_PROBLEM: ${PROBLEM:-}
      PARETOGRID_ALGORITHM: ${ALGORITHM:-}
    volumes:
      - join:/join:ro
    depends_on: [coordinator]
    # A worker exits 0 only when the sweep is over.
    restart: on-failure

volumes:
  data:
  join:
