name: segue

x-service: &service
  restart: unless-stopped
  security_opt: [no-new-privileges:true]
  logging:
    driver: local

services:
  bot:
    <<: *service
    build: .
    # The bot waits for Redis and Lavalink by itself, in whatever order they come up.
    depends_on: [redis, lavalink]
    environment:
      DISCORD_TOKEN: ${DISCORD_TOKEN:?put DISCORD_TOKEN in .env, as docs/setup.md describes}
      LAVALINK_URL: http://lavalink:2333
      LAVALINK_PASSWORD: ${LAVALINK_PASSWORD:-youshallnotpass}
      REDIS_URL: redis://redis:6379
      SEGUE_HTTP_ADDR: 0.0.0.0:8080
      SEGUE_PUBLIC_URL: ${SEGUE_PUBLIC_URL:-http://localhost:${SEGUE_PORT:-8080}}
      SEGUE_API_KEYS: ${SEGUE_API_KEYS:-}
      # A folder of the host has to be mounted, so it has a variable of its own.
      SEGUE_LIBRARY: ${MUSIC_FOLDER:+/music,}${SEGUE_LIBRARY:-}
      SEGUE_MEDIA_URL: http://bot:8080
      SEGUE_SEARCH: ${SEGUE_SEARCH:-}
      SEGUE_ALLOW_HOSTS: ${SEGUE_ALLOW_HOSTS:-}
      SEGUE_DIRECT_LINKS: ${SEGUE_DIRECT_LINKS:-}
      SEGUE_RADIO_URL: ${SEGUE_RADIO_URL:-}
      SEGUE_GUILDS: ${SEGUE_GUILDS:-}
      SEGUE_REQUEST_CHANNELS: ${SEGUE_REQUEST_CHANNELS:-}
      SEGUE_ERASE_AFTER: ${SEGUE_ERASE_AFTER:-}
      SEGUE_SHARD_COUNT: ${SEGUE_SHARD_COUNT:-}
      SEGUE_LOG_LEVEL: ${SEGUE_LOG_LEVEL:-}
      SEGUE_LOG_FORMAT: ${SEGUE_LOG_FORMAT:-}
    ports: ["127.0.0.1:${SEGUE_PORT:-8080}:8080"]
    volumes:
      - ${MUSIC_FOLDER:-no-music}:/music:ro
      - index:/data
    networks: [audio, store]
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    stop_grace_period: 20s
    healthcheck:
      test: [CMD, segue, health]
      interval: 15s
      timeout: 5s

  redis:
    <<: *service
    image: redis:7.4.6-alpine
    # Every write reaches the disk before it is confirmed, so a power cut loses no queued track.
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction]
    volumes: [redis:/data]
    networks: [store]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 15s
      timeout: 5s

  lavalink:
    <<: *service
    build: {context: ., target: lavalink}
    depends_on: [yt-cipher]
    environment:
      _JAVA_OPTIONS: -Xmx${LAVALINK_HEAP:-1g}
      SERVER_PORT: "2333"
      LAVALINK_SERVER_PASSWORD: ${LAVALINK_PASSWORD:-youshallnotpass}
      SEGUE_DOWNLOAD_URL: ${SEGUE_DOWNLOAD_URL:-}
      LAVALINK_HTTP_SOURCE: ${LAVALINK_HTTP_SOURCE:-true}
      YOUTUBE_CIPHER_URL: ${YOUTUBE_CIPHER_URL:-http://yt-cipher:8001}
      YOUTUBE_CIPHER_PASSWORD: ${YOUTUBE_CIPHER_PASSWORD:-}
      YOUTUBE_OAUTH: ${YOUTUBE_OAUTH:-false}
      YOUTUBE_REFRESH_TOKEN: ${YOUTUBE_REFRESH_TOKEN:-}
      SPOTIFY_ENABLED: ${SPOTIFY_ENABLED:-false}
      SPOTIFY_CLIENT_ID: ${SPOTIFY_CLIENT_ID:-}
      SPOTIFY_CLIENT_SECRET: ${SPOTIFY_CLIENT_SECRET:-}
      SPOTIFY_PARTNER_API: ${SPOTIFY_PARTNER_API:-false}
      SPOTIFY_TOKEN_URL: ${SPOTIFY_TOKEN_URL:-}
    volumes:
      - ./deploy/lavalink/application.yml:/opt/Lavalink/application.yml:ro,z
      - plugins:/opt/Lavalink/plugins
    # Not on the store's network: the node opens links that listeners give it.
    networks: [audio]
    cap_drop: [ALL]
    healthcheck:
      test: [CMD-SHELL, 'curl -fsS -H "Authorization: $$LAVALINK_SERVER_PASSWORD" http://127.0.0.1:2333/version']
      interval: 15s
      timeout: 5s
      start_period: 90s

  # Solves YouTube's stream signatures for the node. It publishes no version tags,
  # because it has to follow YouTube, and has no program to check its health with.
  yt-cipher:
    <<: *service
    image: ${YT_CIPHER_IMAGE:-ghcr.io/kikkia/yt-cipher:master}
    environment:
      OVERRIDE_PLAYER_VARIANT: IAS
    networks: [audio]
    cap_drop: [ALL]

networks:
  audio:
  store:
    internal: true

volumes:
  redis:
  plugins:
  index:
  no-music: # stays empty, in the place of an unset MUSIC_FOLDER
