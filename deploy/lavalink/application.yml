# Lavalink's configuration for docker-compose.yml, which supplies the port and the password.
server:
  undertow:
    threads:
      # Each search holds a thread. With the default, 16 on a small host, a few
      # imports would leave none for starting the next track.
      worker: 400

lavalink:
  plugins:
    # A build of 2026-09-17, because YouTube refuses every client of release 1.18.2.
    - dependency: dev.lavalink.youtube:youtube-plugin:2be8e542d3f6f178e048dca565892684c2e40177
      snapshot: true
    - dependency: com.github.topi314.lavasrc:lavasrc-plugin:4.8.3
    - dependency: com.github.topi314.lavalyrics:lavalyrics-plugin:1.1.0
    - dependency: com.github.topi314.sponsorblock:sponsorblock-plugin:3.0.1
  server:
    sources:
      youtube: false # the plugin replaces the built-in source
      soundcloud: true
      bandcamp: true
      twitch: true
      vimeo: true
      nico: true
      http: true # attachments, radio streams and direct links
      local: false
    soundcloudSearchEnabled: true
    soundcloudFilterOutPreviewTracks: true
    playerUpdateInterval: 5

plugins:
  youtube:
    enabled: true
    # Tried in order. IOS plays without an account, and TV only with one.
    clients: [MUSIC, IOS, ANDROID_VR, WEB, WEBEMBEDDED, TV]
    clientOptions:
      IOS:
        searching: false # it would answer with no results
    oauth:
      enabled: ${YOUTUBE_OAUTH:false}
      refreshToken: ${YOUTUBE_REFRESH_TOKEN:}
    remoteCipher:
      url: http://yt-cipher:8001
      userAgent: segue
  lavasrc:
    providers: ['ytsearch:"%ISRC%"', "ytsearch:%QUERY%", "scsearch:%QUERY%"]
    sources:
      spotify: ${SPOTIFY_ENABLED:false}
    lyrics-sources:
      youtube: true
      lrcLib: true
    spotify:
      clientId: ${SPOTIFY_CLIENT_ID:}
      clientSecret: ${SPOTIFY_CLIENT_SECRET:}

logging:
  request:
    enabled: false # requests carry voice tokens and session ids
