CREATE TABLE `alert_measures` (
	`id` text PRIMARY KEY NOT NULL,
	`fingerprint` text NOT NULL,
	`measure` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `alert_states` (
	`id` text PRIMARY KEY NOT NULL,
	`starts_at` integer NOT NULL,
	`status` text NOT NULL,
	`seen_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `lockdowns` (
	`id` text PRIMARY KEY NOT NULL,
	`holders` text NOT NULL,
	`patches` text NOT NULL,
	`action_ids` text NOT NULL
);
