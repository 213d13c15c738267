// Written by `npm run generate`. Don't edit it.
export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /** Appeal */
        Appeal: {
            /**
             * About
             * @enum {string}
             */
            about: "message" | "restriction";
            /** Appealed At */
            appealed_at: string;
            /** Case Id */
            case_id: string;
            /** Decided At */
            decided_at: string | null;
            /** Message Id */
            message_id: string | null;
            /**
             * Outcome
             * @enum {string}
             */
            outcome: "pending" | "upheld" | "rejected";
        };
        /** AppealRequest */
        AppealRequest: {
            /**
             * Case Id
             * @description From the check's answer.
             */
            case_id?: string | null;
            /**
             * Member Id
             * @description Required of a backend.
             */
            member_id?: string | null;
            /**
             * Message Id
             * @description With neither, the restriction.
             */
            message_id?: string | null;
            /** Reason */
            reason?: string | null;
        };
        /** Appeals */
        Appeals: {
            /** Appeals */
            appeals: components["schemas"]["Appeal"][];
        };
        /** CheckAnswer */
        CheckAnswer: {
            /**
             * Action
             * @enum {string}
             */
            action: "allow" | "warn" | "review" | "block";
            /** Bundle */
            bundle: string;
            /**
             * Case Id
             * @description Present if a case was recorded.
             * @default
             */
            case_id?: string;
            /** Categories */
            categories: {
                [key: string]: number;
            };
            /**
             * Country
             * @description Present where the sender's address has one.
             * @default
             */
            country?: string;
            /**
             * Judged
             * @description False where the models can't read the language.
             */
            judged: boolean;
            /**
             * Language
             * @enum {string}
             */
            language: "en" | "other";
            /**
             * Language Code
             * @description An ISO 639-1 code, or "und".
             */
            language_code: string;
            /** Matches */
            matches: components["schemas"]["WordMatch"][];
            /** @description Present with recording on. */
            member?: components["schemas"]["StandingAnswer"] | null;
            /**
             * Misogyny Type
             * @description Set where misogyny scores 0.5 or more.
             */
            misogyny_type: string | null;
            /**
             * Notices
             * @description For the app to show.
             */
            notices: components["schemas"]["Notice"][];
            /**
             * Provider Error
             * @description Present if a provider failed.
             * @default
             */
            provider_error?: string;
            /**
             * Recorded
             * @description Present at the stage "sent".
             * @default false
             */
            recorded?: boolean;
            /** Redacted */
            redacted: string;
            /**
             * Rules
             * @description The names of those that applied.
             */
            rules: string[];
            /**
             * Score
             * @description The models' risk; 0.5 is the default threshold.
             */
            score: number;
            /**
             * Signals
             * @description Only those that score 0.5 or more.
             */
            signals: components["schemas"]["FoundSignal"][];
            /** Spans */
            spans: components["schemas"]["ModelSpan"][];
            /**
             * Store Error
             * @description Present if the review store failed.
             * @default
             */
            store_error?: string;
            /** @description Present if a vendor judged the text. */
            vendor?: components["schemas"]["Source"] | null;
            /**
             * Verdict
             * @enum {string}
             */
            verdict: "appropriate" | "potentially_inappropriate" | "inappropriate";
        };
        /** CheckRequest */
        CheckRequest: {
            /**
             * Context
             * @description Oldest first. Past 20 messages or 20,480 bytes, the oldest are left out.
             */
            context?: components["schemas"]["EarlierMessage"][] | null;
            /** Member Id */
            member_id?: string | null;
            /**
             * Message
             * @description At most 20,480 bytes of UTF-8.
             */
            message: string;
            /** Message Id */
            message_id?: string | null;
            /**
             * Policy
             * @description A preset, or a policy of the bundle's.
             */
            policy?: string | null;
            /** Recipient Id */
            recipient_id?: string | null;
            /** Sender Ip */
            sender_ip?: string | null;
            /**
             * Stage
             * @default draft
             * @enum {string}
             */
            stage?: "draft" | "sent";
        };
        /** EarlierMessage */
        EarlierMessage: {
            /**
             * From
             * @enum {string}
             */
            from: "sender" | "recipient";
            /** Text */
            text: string;
        };
        /** FoundSignal */
        FoundSignal: {
            /**
             * End
             * @description Not included.
             */
            end?: number | null;
            /** Name */
            name: string;
            /** Score */
            score: number;
            /**
             * Start
             * @description Of a pattern, in UTF-16.
             */
            start?: number | null;
        };
        /** ModelSpan */
        ModelSpan: {
            /**
             * End
             * @description In UTF-16 units; not included.
             */
            end: number;
            /**
             * Start
             * @description In UTF-16 units.
             */
            start: number;
        };
        /**
         * Notice
         * @description Words for the app to show.
         */
        Notice: {
            /** Code */
            code: string;
            /** Text */
            text: string;
            /**
             * To
             * @enum {string}
             */
            to: "sender" | "recipient";
        };
        /** ReportAnswer */
        ReportAnswer: {
            /** Case Id */
            case_id: string;
            /**
             * Status
             * @enum {string}
             */
            status: "open" | "appealed" | "confirmed" | "dismissed";
        };
        /** ReportRequest */
        ReportRequest: {
            /**
             * Context
             * @description Oldest first. Past 20 messages or 20,480 bytes, the oldest are left out.
             */
            context?: components["schemas"]["EarlierMessage"][] | null;
            /**
             * Member Id
             * @description Who sent it.
             */
            member_id?: string | null;
            /**
             * Message
             * @description At most 20,480 bytes of UTF-8.
             */
            message: string;
            /** Message Id */
            message_id?: string | null;
            /**
             * Policy
             * @description A preset, or a policy of the bundle's.
             */
            policy?: string | null;
            /** Reason */
            reason?: string | null;
            /** Recipient Id */
            recipient_id?: string | null;
            /** Reporter Id */
            reporter_id?: string | null;
        };
        /** RestrictionAnswer */
        RestrictionAnswer: {
            /**
             * By
             * @enum {string}
             */
            by: "system" | "moderator";
            /**
             * Permanent
             * @description Present for a ban.
             * @default false
             */
            permanent?: boolean;
            /** Since */
            since: string;
            /** Until */
            until: string;
        };
        /** Source */
        Source: {
            /**
             * Name
             * @description "dictionary", "models", "rules", or a provider.
             */
            name: string;
            /** Reasons */
            reasons: string[];
        };
        /** StandingAnswer */
        StandingAnswer: {
            restriction: components["schemas"]["RestrictionAnswer"] | null;
            /**
             * Status
             * @enum {string}
             */
            status: "good" | "warned" | "restricted" | "unknown";
        };
        /** WordMatch */
        WordMatch: {
            /** Category */
            category: string;
            /**
             * End
             * @description In UTF-16 units; not included.
             */
            end: number;
            /**
             * Severity
             * @enum {string}
             */
            severity: "mild" | "strong" | "severe";
            /**
             * Start
             * @description In UTF-16 units.
             */
            start: number;
            /** Term */
            term: string;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export type operations = Record<string, never>;
