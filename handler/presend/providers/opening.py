"""Builds the providers from their settings."""

from presend.errors import SettingsError
from presend.providers import cleantalk, reputation
from presend.providers.consulting import Providers, Vendor
from presend.providers.secrets import Secret
from presend.runtime.settings import is_on, location_setting, setting, vendor_share


def open_providers(shared_quota: reputation.SharedQuota | None) -> Providers:
    addresses = countries = None
    if key := setting("PRESEND_REPUTATION_KEY"):
        url = setting("PRESEND_REPUTATION_URL") or reputation.URL
        addresses = reputation.Reputation(Secret(key), url, shared_quota)
    if location := location_setting("PRESEND_COUNTRY_DATABASE"):
        from presend.providers.countries import Countries

        countries = Countries(location)
    return Providers(_vendor(), addresses, countries)


def _vendor() -> Vendor | None:
    if not (percent := vendor_share()):
        return None
    if not (key := setting("PRESEND_CLEANTALK_KEY")):
        raise SettingsError("a vendor's share or shadow needs PRESEND_CLEANTALK_KEY")
    service = cleantalk.CleanTalk(Secret(key), setting("PRESEND_CLEANTALK_URL") or cleantalk.URL)
    return Vendor(service, percent, is_on("PRESEND_VENDOR_SHADOW"))
