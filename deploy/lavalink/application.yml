# Lavalink's configuration for `segue up` and Compose, which each supply the address,
# the password, and a value for each placeholder that the host has set.
server:
  undertow:
    threads:
      # Each search holds a thread. With the default, 16 on a small host, a few
      # imports would leave none for starting the next track.
      worker: 400

lavalink:
  # No plugins are declared here: the node would ask their repository at each start,
  # and not start without an answer. versions.yml lists the jars that go in plugins/.
  server:
    sources:
      youtube: false # the plugin replaces the built-in source
      soundcloud: true
      bandcamp: true
      twitch: true
      vimeo: true
      nico: true
      http: ${LAVALINK_HTTP_SOURCE:true} # attachments, radio streams and direct links
      local: false
    youtubePlaylistLoadLimit: 100 # pages of 100 tracks
    soundcloudSearchEnabled: true
    soundcloudFilterOutPreviewTracks: true
    playerUpdateInterval: 5
    # A filter is heard only after this much audio. Lavalink would buffer 5 s.
    frameBufferDurationMs: 300
    # Packets wait this long in a queue outside Java, so a skip is heard that much
    # later, and a garbage collection that is shorter is not heard. Lavalink has 400.
    bufferDurationMs: 200

plugins:
  youtube:
    enabled: true
    # Tried in order. IOS plays without an account, and TV only with one.
    clients: [MUSIC, IOS, WEB, ANDROID_VR, WEBEMBEDDED, TV]
    clientOptions:
      IOS:
        searching: false # it would answer with no results
        playlistLoading: false # its pages are too small to load a long list in time
    oauth:
      enabled: ${YOUTUBE_OAUTH:false}
      refreshToken: ${YOUTUBE_REFRESH_TOKEN:}
    remoteCipher: # IOS does without it; the web clients and TV do not
      url: ${YOUTUBE_CIPHER_URL:}
      password: ${YOUTUBE_CIPHER_PASSWORD:}
      userAgent: segue
  lavasrc:
    providers: ['ytsearch:"%ISRC%"', "ytmsearch:%QUERY%", "ytsearch:%QUERY%", "scsearch:%QUERY%"]
    sources:
      spotify: ${SPOTIFY_ENABLED:false}
    lyrics-sources:
      youtube: true
      lrcLib: true
    spotify:
      clientId: ${SPOTIFY_CLIENT_ID:}
      clientSecret: ${SPOTIFY_CLIENT_SECRET:}
      playlistLoadLimit: 100 # pages of 100 tracks
      albumLoadLimit: 20 # pages of 50
      preferPartnerApi: ${SPOTIFY_PARTNER_API:false}
      customTokenEndpoint: ${SPOTIFY_TOKEN_URL:}

logging:
  pattern: # a failed track is logged by its address, which for the library's is signed
    console: "%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %5p [%t] %logger{39}: %replace(%m%n%ex){'/media/s1[.][A-Za-z0-9_.-]*', '/media/hidden'}%nopex"
  request:
    enabled: false # requests carry voice tokens and session ids
