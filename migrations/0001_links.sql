CREATE TABLE `held_messages` (
	`event_id` text PRIMARY KEY NOT NULL,
	`subject` text NOT NULL,
	`expires_at` integer NOT NULL,
	`awaits` blob NOT NULL,
	`held` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `preview_ignores` (
	`host` text PRIMARY KEY NOT NULL,
	`ignored` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `reviews` (
	`id` text PRIMARY KEY NOT NULL,
	`question` blob NOT NULL,
	`opened_at` integer NOT NULL,
	`expires_at` integer NOT NULL,
	`shown_at` integer,
	`cards` text NOT NULL,
	`subject` text,
	`evidence` blob
);
--> statement-breakpoint
CREATE TABLE `strikes` (
	`subject` text NOT NULL,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `strikes_at` ON `strikes` (`at`);--> statement-breakpoint
CREATE TABLE `mutes` (
	`subject` text NOT NULL,
	`room_id` text NOT NULL,
	`mute` blob NOT NULL,
	PRIMARY KEY(`subject`, `room_id`)
);
