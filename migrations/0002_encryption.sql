CREATE TABLE `unreadable_events` (
	`event_id` text PRIMARY KEY NOT NULL,
	`room_id` text NOT NULL,
	`session_id` text NOT NULL,
	`subject` text NOT NULL,
	`at` integer NOT NULL,
	`counted` integer NOT NULL,
	`event` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `crypto_records` (
	`id` text PRIMARY KEY NOT NULL,
	`owner` text NOT NULL,
	`shelf` text NOT NULL,
	`record` blob NOT NULL
);
