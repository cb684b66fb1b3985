# The program of own.yaml. Its objectives are its variables. It is "sound", is "broken"
# and exits, is "rejecting" every design, or is "failing" from the seventh of each run on.
echo "@paretogrid hello 1 toy 1"
while read -r request rest; do
  if [ "$request" = open ]; then
    echo "@paretogrid ready 2 2"
  elif [ "$1" = broken ]; then
    exit 1
  elif [ "$1" = rejecting ] || { [ "$1" = failing ] && [ "${rest%% *}" -ge 7 ]; }; then
    echo "@paretogrid error no licence"
  else
    # The copy that takes the file "suspend" stops in mid-evaluation, with its worker.
    if [ -e suspend ] && mv suspend "taken.$$"; then
      echo "$PPID $$" >suspended
      kill -STOP "$PPID" $$
    fi
    echo "@paretogrid $rest"
  fi
done
