# What the node is made of, for `segue up` and for Compose. Both are built with
# this file, so rebuild after changing it.
server:
  version: 4.2.2 # the Dockerfile names the image of this version
  sha256: 8cb801e591072c3689fafd71ccf571a95a4ead3cc35dfc045e157d763d89119a

# A plugin without a sha256 is checked against the one that its repository
# publishes beside the jar.
plugins:
  # A build of 2026-09-17, because YouTube refuses every client of release 1.18.2.
  - name: youtube-plugin
    group: dev.lavalink.youtube
    version: 2be8e542d3f6f178e048dca565892684c2e40177
    follows: 1.18.2
    sha256: b062effdda6abeaa46913dfd1b5d5600120b65f239ce88f30948c7213a3ca1c0
    gives: YouTube
  - name: lavasrc-plugin
    group: com.github.topi314.lavasrc
    version: 4.8.3
    sha256: 4ec389bdae64fd381ee62fcdb902e15d9402823b1ad0b982bd5633619a07c1b3
    needs: youtube-plugin # for lyrics-sources.youtube in application.yml
    gives: Spotify links and lyrics
  - name: lavalyrics-plugin
    group: com.github.topi314.lavalyrics
    version: 1.1.0
    gives: /lyrics
  - name: sponsorblock-plugin
    group: com.github.topi314.sponsorblock
    version: 3.0.1
    gives: /settings sponsorblock
