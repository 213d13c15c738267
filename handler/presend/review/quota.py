"""A count of one minute's calls to a vendor, which every process with this store shares."""

from presend.review.stores.interface import Record, RecordKey, Store
from presend.runtime.retry import retry_on_conflict


def take_call(store: Store, minute: int, most: int) -> bool:
    key = RecordKey("reputation", str(minute))

    def attempt() -> bool:
        record = store.get(key)
        if (number := record.version + 1 if record else 1) > most:
            return False
        store.put(Record(key, "-", 60 * (minute + 5), number))
        return True

    return retry_on_conflict(attempt)
