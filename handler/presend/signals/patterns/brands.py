"""Names that phishing hosts borrow, and sites known to be what they seem. Model-written."""

from presend.signals.patterns.reading import word_set

# Banks, payment firms, couriers, tolls and governments: no honest stranger's host holds these.
GUARDED = word_set("""
    paypal venmo cashapp revolut zellepay westernunion moneygram wellsfargo bankofamerica citibank
    capitalone americanexpress mastercard navyfederal usbank barclays barclaycard natwest
    lloydsbank santander scotiabank commbank westpac sparkasse volksbank commerzbank postbank
    deutschebank caixabank bradesco nubank bancodobrasil creditagricole societegenerale bnpparibas
    unicredit intesasanpaolo posteitaliane hdfcbank icicibank axisbank paytm phonepe mercadopago
    coinbase binance metamask trustwallet opensea fedex royalmail parcelforce canadapost auspost
    indiapost deutschepost chronopost colissimo mondialrelay postnl purolator ezpass sunpass
    fastrak txtag thetollroads ezdrivema peachpass tollsbymail dartcharge tvlicensing centrelink
    agenciatributaria agenziaentrate steamcommunity steampowered hypesquad appleid icloud
    usps hsbc hmrc dvla bbva usaa
""")
# Fan sites and tools borrow these honestly, so it takes a little more evidence.
POPULAR = word_set("""
    amazon netflix google gmail youtube microsoft facebook instagram whatsapp telegram snapchat
    tiktok twitter linkedin discord discordapp roblox twitch spotify tinder onlyfans airbnb walmart
    costco verizon vodafone dropbox docusign epicgames playstation fortnite aliexpress flipkart
    mercadolibre mercadolivre correos correios laposte xfinity
""")
# Ordinary words, or short enough to turn up by chance. They count only as a whole part of a name.
SHORT = word_set("""
    apple chase citi amex visa wise zelle monzo lloyds halifax nationwide tsb rbc cibc anz nab ing
    itau caixa sbi hdfc icici pnc boa bofa ups dhl dpd gls evri hermes inpost ctt poste irs ssa dmv
    dwp nhs gov govuk gouv mygov ato cra dgt ameli impots inps medicare ipass linkt etoll steam
    nitro robux ebay meta outlook office bumble hinge grindr uber booking ledger kraken att tmobile
    ee disney target vinted
""")
BRANDS = GUARDED | POPULAR | SHORT

# Registered names that are honest under any usual ending, though they hold or resemble a brand.
HONEST_NAMES = word_set("""
    amazonaws amazonpay media-amazon aboutamazon primevideo googleapis googleusercontent googleblog
    googlemail googlesource google-analytics withgoogle youtube-nocookie microsoftonline
    paypalobjects paypal-community cdninstagram tiktokcdn discordstatus steamstatic steamgames
    santanderbank hsbcnet barclaycardus lloydsbankinggroup e-zpassny ezpassny ezpassnj ezpassva
    ezpassmd e-zpassiag ezpassnh bayareafastrak tollsbymailny onlinesbi royalmailgroup fedexcup
    canadapost-postescanada verizonwireless costcotravel uspsoig natwestgroup securebanking
    discard discards discogs discor revolt revolute goggle goggles papal payal paypay amazin amazing
    amazone amazona amazonas amazonia twitchy twitcher titter tender timber tander tiktak correo
    correio corrieos cosco costo horizon telegrama metatask openset opened postbanken citybank
    microsoftware fastrack fasttrack sunpath telegraph bonance riposte laporte fortnight postal
""")
KNOWN_SITES = word_set("""
    youtu.be goo.gle g.co g.page a.co amzn.to amzn.eu fb.com fb.me fb.watch m.me wa.me t.me x.com
    discord.gg discord.gift discord.new discord.media dis.gd paypal.me revolut.me monzo.me cash.app
    spotify.link apple.news apple.co blog.google about.google live.com office365.com s.team
    wikipedia.org wikimedia.org reddit.com redd.it imgur.com giphy.com tenor.com github.com
    gitlab.com stackoverflow.com stackexchange.com fandom.com medium.com substack.com tumblr.com
    pinterest.com pin.it vimeo.com soundcloud.com bandcamp.com imdb.com goodreads.com etsy.com
    yelp.com tripadvisor.com opentable.com eventbrite.com ticketmaster.com meetup.com zoom.us
    slack.com bbc.co.uk bbc.com cnn.com nytimes.com theguardian.com yahoo.com bing.com archive.org
    myworkdayjobs.com zendesk.com greenhouse.io lever.co statuspage.io canada.ca gc.ca bund.de
    admin.ch europa.eu service-public.fr nic.in sbi.bank.in twitch.tv metamask.io opensea.io
""")
SHORTENERS = word_set("""
    bit.ly bit.do tinyurl.com t.co t.ly goo.gl is.gd v.gd ow.ly cutt.ly rb.gy rebrand.ly tiny.cc
    shorturl.at s.id qrco.de buff.ly shorte.st adf.ly clck.ru u.to tiny.one short.gy lnkd.in
""")
# Their links record who opened them.
IP_LOGGERS = word_set("grabify.link iplogger.org iplogger.com iplogger.ru 2no.co yip.su blasze.com")
