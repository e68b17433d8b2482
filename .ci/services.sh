# Source this file, as root on Debian, to get PostgreSQL, Redis and Chromium for the tests.
# It exports TYPEDTOOLS_POSTGRES and TYPEDTOOLS_REDIS. Call stop_services when done, as in: trap stop_services EXIT

install_packages() {
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Below the range that the kernel gives to outgoing connections, so that none takes the port before the server does.
free_port() {
  local port
  while port=$((20000 + RANDOM % 10000)); grep -qs ":$(printf %04X "$port") " /proc/net/tcp /proc/net/tcp6; do :; done
  echo "$port"
}

# await_service LOG COMMAND...: waits a minute for the command to succeed, and shows the log if it does not.
await_service() {
  local log=$1 deadline=$((SECONDS + 60))
  shift
  until "$@" >/dev/null 2>&1; do
    if [ $SECONDS -ge $deadline ]; then
      cat "$log" >&2
      return 1
    fi
    sleep 0.1
  done
}

start_postgres() {
  local bin port data=$SERVICES_FOLDER/postgres log=$SERVICES_FOLDER/postgres.log
  # PostgreSQL refuses to run as root. setpriv replaces itself with the server, so $! is the server's pid.
  local as_postgres=(setpriv --reuid=postgres --regid=postgres --init-groups env --chdir=/)
  bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  port=$(free_port)
  install -d -o postgres -g postgres -m 700 "$data" &&
    "${as_postgres[@]}" "$bin/initdb" -D "$data" --auth=trust --encoding=UTF8 --no-locale --no-sync >/dev/null || return
  "${as_postgres[@]}" "$bin/postgres" -D "$data" -h 127.0.0.1 -p "$port" -k "$data" -c max_connections=300 </dev/null >"$log" 2>&1 &
  SERVICES_PIDS+=($!)
  export TYPEDTOOLS_POSTGRES="Host=127.0.0.1;Port=$port;Username=postgres;Database=postgres"
  await_service "$log" "$bin/pg_isready" -h 127.0.0.1 -p "$port"
}

start_redis() {
  local port log=$SERVICES_FOLDER/redis.log
  port=$(free_port)
  redis-server --bind 127.0.0.1 --port "$port" --dir "$SERVICES_FOLDER" --save '' </dev/null >"$log" 2>&1 &
  SERVICES_PIDS+=($!)
  export TYPEDTOOLS_REDIS="127.0.0.1:$port"
  await_service "$log" redis-cli -h 127.0.0.1 -p "$port" ping
}

stop_services() {
  local pid
  for pid in "${SERVICES_PIDS[@]}"; do
    # On SIGINT both servers end without waiting for their clients.
    kill -INT "$pid" 2>/dev/null && wait "$pid" 2>/dev/null || true
  done
  SERVICES_PIDS=()
  rm -rf "$SERVICES_FOLDER"
}

SERVICES_PIDS=()
SERVICES_FOLDER=$(mktemp -d /tmp/typedtools-services.XXXXXX)
chmod 755 "$SERVICES_FOLDER"
install_packages postgresql redis-server chromium fonts-liberation && start_postgres && start_redis || {
  echo "The test services did not start." >&2
  stop_services
  return 1
}
